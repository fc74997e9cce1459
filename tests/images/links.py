"""The links of a chain. Each gives the steps that take data set `source` to `target`, and does the same to the images."""
from dataclasses import dataclass
from random import Random

from records import Field, Layout, decode, encode, negate, offsets, split


@dataclass
class Data:
    layout: Layout
    records: list[bytes]
    number: int = 0  # of the data set that holds them

    def length(self) -> int:
        return offsets(self.layout)[-1]


def name(number: int) -> str:
    return f"CHAIN.D{number}"


def files(data: Data, source: str, target: str) -> list[str]:
    """Call it once the link has changed the layout."""
    data.number += 1
    return [f"//{source} DD DSN={name(data.number - 1)},DISP=SHR",
            f"//{target} DD DSN={name(data.number)},DISP=(NEW,CATLG),",
            f"//  RECFM=FB,LRECL={data.length()},SPACE=(TRK,(5,5))"]


def cobol_picture(field: Field) -> str:
    if field.kind in ("text", "float"):
        return f"PIC X({field.length})" if field.kind == "text" else "COMP-1" if field.length == 4 else "COMP-2"
    return f"PIC S9({field.digits()}) " + {"zoned": "", "packed": "COMP-3", "binary": "COMP", "native": "COMP-5"}[field.kind]


def cobol_program(data: Data, group: list[str], statements: list[str]) -> list[str]:
    lines = ["ID DIVISION. PROGRAM-ID. LINK.", "ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.",
             "    SELECT OLD-FILE ASSIGN TO OLD.", "    SELECT NEW-FILE ASSIGN TO NEW.", "DATA DIVISION. FILE SECTION.",
             "FD  OLD-FILE RECORDING F.", f"01  OLD-RECORD PIC X({data.length()}).",
             "FD  NEW-FILE RECORDING F.", f"01  NEW-RECORD PIC X({data.length()}).",
             "WORKING-STORAGE SECTION.", "01  WORK.", *group, "PROCEDURE DIVISION.",
             "    OPEN INPUT OLD-FILE OUTPUT NEW-FILE.", "AGAIN.",
             "    READ OLD-FILE INTO WORK AT END", "        CLOSE OLD-FILE NEW-FILE GOBACK.", *statements,
             "    WRITE NEW-RECORD FROM WORK.", "    GO TO AGAIN."]
    steps = ["// EXEC IGYWCG", "//COBOL.SYSIN DD *", *(" " * 7 + line for line in lines)]
    return steps + files(data, "GO.OLD", "GO.NEW")


def cobol(random: Random, data: Data) -> list[str]:
    """It knows every field, and changes the sign of some."""
    chosen = [index for index, field in enumerate(data.layout) if field.kind != "text" and random.random() < 0.6]

    data.records = [negate(data.layout, record, chosen) for record in data.records]
    return cobol_program(data, [f"    05 F{index} {cobol_picture(field)}." for index, field in enumerate(data.layout)],
                         [f"    COMPUTE F{index} = 0 - F{index}." for index in chosen])


def cobol_passing(random: Random, data: Data) -> list[str]:
    """It knows some fields or none, and changes nothing."""
    share = random.choice([0, 0.5])
    seen = [field if random.random() < share else Field("text", field.length) for field in data.layout]
    return cobol_program(data, [f"    05 F{index} {cobol_picture(field)}." for index, field in enumerate(seen)], [])


def pli_attributes(field: Field) -> str:
    if field.kind in ("text", "zoned"):
        return f"CHARACTER({field.length})"
    if field.kind == "packed":
        return f"FIXED DECIMAL({field.digits()})"
    if field.kind == "float":
        return f"FLOAT DECIMAL({6 if field.length == 4 else 16})"
    return "FIXED BINARY(31)" if field.length == 4 else "BIT(16)"


def pli(random: Random, data: Data) -> list[str]:
    chosen = [index for index, field in enumerate(data.layout)
              if pli_attributes(field).startswith("F") and random.random() < 0.6]
    members = [f"2 F{index} {pli_attributes(field)}," for index, field in enumerate(data.layout)]
    lines = ["LINK: PROCEDURE OPTIONS (MAIN);", "DECLARE 1 WORK UNALIGNED,", *members,
             "OLD FILE RECORD INPUT, NEW FILE RECORD OUTPUT;", "ON ENDFILE (OLD) GO TO DONE;",
             "AGAIN: READ FILE (OLD) INTO (WORK);", *(f"F{index} = -F{index};" for index in chosen),
             "WRITE FILE (NEW) FROM (WORK);", "GO TO AGAIN;", "DONE: END;"]

    data.records = [negate(data.layout, record, chosen) for record in data.records]
    return ["// EXEC PL1LFCLG", "//PL1L.SYSIN DD *", *(" " + line for line in lines), *files(data, "GO.OLD", "GO.NEW")]


def random_range(random: Random, length: int) -> tuple[int, int]:
    start = random.randrange(length)
    return start, random.randint(start + 1, min(length, start + 9))


def reformat(random: Random, data: Data) -> list[str]:
    """The items of a BUILD that shuffles the fields, and perhaps packs a number and shows some bytes in hexadecimal."""
    layout, starts = data.layout, offsets(data.layout)
    order = random.sample(range(len(layout)), len(layout))
    numbers = [index for index in order if layout[index].kind in ("zoned", "binary", "native")][:random.randint(0, 1)]
    shown = [random_range(random, data.length()) for _ in range(random.randint(0, 1))]
    packed = Field("packed", 6)

    def rebuilt(record: bytes) -> bytes:
        parts = split(layout, record)
        return b"".join([*(parts[index] for index in order),
                         *(encode(packed, decode(layout[index], parts[index])) for index in numbers),
                         *(record[start:end].hex().upper().encode("cp037") for start, end in shown)])

    data.records = [rebuilt(record) for record in data.records]
    data.layout = [*(layout[index] for index in order), *(packed for _ in numbers),
                   *(Field("text", 2 * (end - start)) for start, end in shown)]
    return [*(f"{starts[index] + 1},{layout[index].length}" for index in order),
            *(f"{starts[index] + 1},{layout[index].length},{'ZD' if layout[index].kind == 'zoned' else 'FI'},TO=PD,LENGTH=6"
              for index in numbers),
            *(f"{start + 1},{end - start},HEX" for start, end in shown)]


def sort(random: Random, data: Data) -> list[str]:
    """Its key and its condition take any bytes, across the fields."""
    (start, end), (first, last) = random_range(random, data.length()), random_range(random, data.length())
    descends, omitted = random.random() < 0.5, random.choice(data.records)[first:last]
    kept = [record for record in data.records if record[first:last] != omitted]
    cards = [f"SORT FIELDS=({start + 1},{end - start},{random.choice(['CH', 'BI'])},{'AD'[descends]}),EQUALS"]

    if len(kept) > len(data.records) / 2:
        cards.append(f"OMIT COND=({first + 1},{last - first},CH,EQ,X'{omitted.hex().upper()}')")
        data.records = kept
    data.records.sort(key=lambda record: record[start:end], reverse=descends)
    if random.random() < 0.7:
        cards += ("OUTREC BUILD=(" + ",\n".join(reformat(random, data)) + ")").split("\n")
    return ["// EXEC PGM=SORT", "//SYSOUT DD SYSOUT=*", *files(data, "SORTIN", "SORTOUT"), "//SYSIN DD *",
            *("  " + card for card in cards)]


def idcams(dds: list[str], *commands: str) -> list[str]:
    return ["// EXEC PGM=IDCAMS", "//SYSPRINT DD SYSOUT=*", *dds, "//SYSIN DD *", *("  " + command for command in commands)]


def repro(_: Random, data: Data) -> list[str]:
    return idcams(files(data, "OLD", "NEW"), "REPRO INFILE(OLD) OUTFILE(NEW)")


def cluster(random: Random, data: Data) -> list[str]:
    """A cluster is loaded in the order of a key that takes any bytes, and unloaded from a key on."""
    start, end = random_range(random, data.length())
    firsts = {record[start:end]: record for record in reversed(data.records)}
    keys, cluster_name = sorted(firsts), f"CHAIN.K{data.number}"
    lowest = keys[len(keys) // 8]
    steps = ["// EXEC PGM=SORT", "//SYSOUT DD SYSOUT=*", *files(data, "SORTIN", "SORTOUT"), "//SYSIN DD *",
             f"  SORT FIELDS=({start + 1},{end - start},CH,A),EQUALS", "  SUM FIELDS=NONE"]

    data.records = [firsts[key] for key in keys if key >= lowest]
    return steps + idcams(files(data, "OLD", "NEW"),
                          f"DEFINE CLUSTER(NAME({cluster_name}) KEYS({end - start} {start}) -",
                          f"  RECORDSIZE({data.length()} {data.length()}))",
                          f"REPRO INFILE(OLD) OUTDATASET({cluster_name})",
                          f"REPRO INDATASET({cluster_name}) OUTFILE(NEW) -", f"  FROMKEY(X'{lowest.hex().upper()}')")


def tape(_: Random, data: Data) -> list[str]:
    """The next link reads the tape itself."""
    dds = files(data, "SYSUT1", "SYSUT2")
    dds[-1] = f"//  RECFM=FB,LRECL={data.length()},UNIT=TAPE"
    return ["// EXEC PGM=IEBGENER", "//SYSPRINT DD SYSOUT=*", "//SYSIN DD DUMMY", *dds]


LINKS = [cobol, cobol_passing, pli, sort, sort, repro, cluster, tape]
