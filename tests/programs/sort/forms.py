"""forms.py FIRST COUNT: for each seed, stores random records in random forms, and gives random statements both those and
the same records as a whole file. The two results must have one image. It prints a line for each seed."""
# mypy: allow-untyped-defs, allow-untyped-calls
import subprocess
import sys
from pathlib import Path
from random import Random

from records import Field, offsets, random_field, random_record, random_value
from statements import Choices, OPERATORS, SORTS, join

PARTS, PART_RECORDS, VARIANT_LENGTH = 3, 14, 4
VARIANTS = {"P": Field("packed", VARIANT_LENGTH), "N": Field("native", VARIANT_LENGTH), "T": Field("text", VARIANT_LENGTH)}


def jobdeck(*arguments):
    done = subprocess.run(["jobdeck", *arguments], capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"jobdeck {' '.join(arguments)}:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


def make_record(random, layout, variable):
    """After the fields come a letter and the field that it chooses. A variable record ends with some text."""
    letter = random.choice(list(VARIANTS))
    record = random_record(random, layout) + letter.encode("cp037") + random_value(random, VARIANTS[letter])
    if not variable:
        return record
    record += random_value(random, Field("text", random.randint(0, 6)))
    return (len(record) + 4).to_bytes(2, "big") + bytes(2) + record


def random_form(random, layout):
    """The options that import it. A field that a layout calls text stays paired."""
    share = random.choice([0, 0.6, 1, 1])
    fields = [f"{field.kind if random.random() < share else 'text'} {field.length}" for field in layout]
    if random.random() < 0.4:
        fields += ["KIND text 1", "either " + " or ".join(
            f"({field.kind} {field.length}) when KIND = '{letter}'" for letter, field in VARIANTS.items())]
    else:
        fields += [f"text {1 + VARIANT_LENGTH}"]
    return ["--layout-text", ", ".join(fields)] if share else []


def load(name, records, choices, options):
    Path("records").write_bytes(b"".join(records))
    jobdeck("dataset", "import", "records", name, "--ebcdic", "--recfm", "VB" if choices.variable else "FB",
            "--lrecl", str(choices.length + 6 * choices.variable), *options)


def inputs(dd, names):
    return [f"//{dd if index == 0 else ''} DD DSN={name},DISP=SHR" for index, name in enumerate(names)]


def step(cards, names, output):
    new = f"//SORTOUT DD DSN={output},DISP=(NEW,CATLG)"
    if cards[0].startswith("JOINKEYS"):
        files = inputs("SORTJNF1", names) + inputs("SORTJNF2", names)
    else:
        files = inputs("SORTIN", names)
    is_tool = "FROM(SORTIN)" in cards[0]
    lines = [line for card in cards for line in card.split("\n")]
    return [f"// EXEC PGM={'ICETOOL' if is_tool else 'SORT'}", *files, new, f"//{'TOOLIN' if is_tool else 'SYSIN'} DD *",
            *("  " + line for line in lines)]


def try_seed(seed):
    random, prefix = Random(seed), f"S{seed}"
    layout = [Field("packed", 4), Field("zoned", 3), *(random_field(random) for _ in range(random.randint(2, 5)))]
    random.shuffle(layout)
    variable = seed % 3 == 0
    parts = [[make_record(random, layout, variable) for _ in range(PART_RECORDS)] for _ in range(random.choice([1, PARTS]))]
    records = [record for part in parts for record in part]
    choices = Choices(random, layout, records, variable, offsets(layout)[-1] + 1 + VARIANT_LENGTH + 4 * variable)

    names = [f"{prefix}.PART{index}" for index in range(len(parts))]
    load(f"{prefix}.WHOLE", records, choices, [])
    for name, part in zip(names, parts):
        load(name, part, choices, random_form(random, layout))

    trials = [make(choices) for make in [*SORTS, join, *OPERATORS]]
    deck = ["//FORMS JOB"]
    for number, cards in enumerate(trials):
        deck += step(cards, names, f"{prefix}.F{number}") + step(cards, [f"{prefix}.WHOLE"], f"{prefix}.W{number}")
    Path(f"{prefix}.jcl").write_text("\n".join(deck) + "\n")
    jobdeck("run", "--max-rc", "0", f"{prefix}.jcl")

    for number, cards in enumerate(trials):
        formed, whole = (jobdeck("dataset", "export", f"{prefix}.{side}{number}", "-", "--ebcdic") for side in "FW")
        if formed != whole:
            sys.exit("\n".join([f"seed {seed}: {layout}", *cards, f"wanted {whole.hex()[:400]}", f"   got {formed.hex()[:400]}"]))
    print(f"{seed}: {len(trials)} trials", flush=True)


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    for each in range(first, first + count):
        try_seed(each)
