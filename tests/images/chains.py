"""chains.py FIRST COUNT: for each seed, sends random records through a random chain of programs, and compares the export
with what the chain does to their images. It prints a line for each seed."""
import subprocess
import sys
from pathlib import Path
from random import Random

from links import LINKS, Data, cobol_picture, name, repro, tape
from records import random_field, random_record


def jobdeck(site: Path, *arguments: str) -> bytes:
    done = subprocess.run(["jobdeck", *arguments, "--site", str(site)], capture_output=True, check=False)
    if done.returncode or b"warning" in done.stderr:
        sys.exit(f"jobdeck {' '.join(arguments)}:\n{(done.stdout[-3000:] + done.stderr).decode(errors='replace')}")
    return done.stdout


def load(random: Random, folder: Path, data: Data) -> None:
    (folder / "records").write_bytes(b"".join(data.records))
    (folder / "record.cpy").write_text("       01  RECORD-1.\n" + "".join(
        f"           05 F{index} {cobol_picture(field)}.\n" for index, field in enumerate(data.layout)))
    jobdeck(folder / "site", "dataset", "import", str(folder / "records"), name(0), "--lrecl", str(data.length()),
            *random.choice([["--ebcdic"], ["--copybook", str(folder / "record.cpy")]]))


def try_chain(seed: int) -> str:
    random, folder = Random(seed), Path(f"chain-{seed}")
    layout = [random_field(random) for _ in range(random.randint(1, 7))]
    data = Data(layout, [random_record(random, layout) for _ in range(60)])
    links = random.choices(LINKS, k=5)
    links += [repro] if links[-1] is tape else []

    folder.mkdir()
    load(random, folder, data)
    (folder / "chain.jcl").write_text("\n".join(["//CHAIN JOB", *(card for link in links for card in link(random, data)), ""]))
    jobdeck(folder / "site", "run", "--max-rc", "0", str(folder / "chain.jcl"))

    exported = jobdeck(folder / "site", "dataset", "export", name(data.number), "-", "--ebcdic")
    found = [exported[start:start + data.length()] for start in range(0, len(exported), data.length())]
    chain = f"{seed}: {' '.join(link.__name__ for link in links)}"
    for wanted, actual in zip([*data.records, b""], [*found, b""]):
        if wanted != actual:
            sys.exit(f"{chain}\n{data.layout}\nwanted {wanted.hex()}\n   got {actual.hex()}")
    return chain


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    for each in range(first, first + count):
        print(try_chain(each), flush=True)
