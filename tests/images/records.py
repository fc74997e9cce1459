"""Random layouts and records, as IBM's bytes alone. The formats are those of IBM's Principles of Operation."""
from dataclasses import dataclass
from random import Random

CHARACTERS = "ABCJKLXYZabcxyz0123456789   .,-+$*/{}@"
PLUS, MINUS = 0xC, 0xD


@dataclass(frozen=True)
class Field:
    kind: str  # text, zoned, packed, binary, native or float
    length: int

    def digits(self) -> int:
        return {"zoned": self.length, "packed": 2 * self.length - 1}.get(self.kind, {2: 4, 4: 9, 8: 18}.get(self.length, 0))


Layout = list[Field]


def random_field(random: Random) -> Field:
    kind = random.choice(["text", "text", "zoned", "packed", "packed", "packed", "binary", "binary", "native", "float"])
    lengths = {"binary": [2, 4], "native": [2, 4], "float": [4, 8]}.get(kind, [1, 2, 3, 5, 7])
    return Field(kind, random.choice(lengths))


def offsets(layout: Layout) -> list[int]:
    """Where each field starts, and then the record's length."""
    return [sum(field.length for field in layout[:index]) for index in range(len(layout) + 1)]


def encode(field: Field, value: int) -> bytes:
    digits, sign = str(abs(value)).zfill(field.digits()), MINUS if value < 0 else PLUS
    if field.kind == "packed":
        return bytes.fromhex(f"{digits}{sign:X}")
    if field.kind == "zoned":
        return bytes.fromhex("".join(f"F{digit}" for digit in digits[:-1]) + f"{sign:X}{digits[-1]}")
    if field.kind == "float":
        fraction = f"{abs(value):X}"
        head = (0x80 if value < 0 else 0) + 64 + len(fraction) if value else 0
        return bytes([head]) + bytes.fromhex(fraction.ljust(2 * field.length - 2, "0"))
    return value.to_bytes(field.length, "big", signed=True)


def decode(field: Field, image: bytes) -> int:
    halves = image.hex()
    if field.kind == "packed":
        return int(halves[:-1]) * (-1 if halves[-1] == "d" else 1)
    if field.kind == "zoned":
        return int(halves[1::2]) * (-1 if halves[-2] == "d" else 1)
    if field.kind == "float":
        return int(halves[2:][: (image[0] & 0x7F) - 64] or "0", 16) * (-1 if image[0] & 0x80 else 1) if any(image) else 0
    return int.from_bytes(image, "big", signed=True)


def random_value(random: Random, field: Field) -> bytes:
    if field.kind == "text":
        return "".join(random.choices(CHARACTERS, k=field.length)).encode("cp037")

    # A number that fills its field may have no byte that looks binary. A whole float is exact in both forms.
    digits = 6 if field.kind == "float" else field.digits()
    highest = 10 ** random.choice([digits, digits, random.randint(1, digits)]) - 1
    return encode(field, random.randint(-highest, highest))


def random_record(random: Random, layout: Layout) -> bytes:
    return b"".join(random_value(random, field) for field in layout)


def split(layout: Layout, record: bytes) -> list[bytes]:
    starts = offsets(layout)
    return [record[start:end] for start, end in zip(starts, starts[1:])]


def negate(layout: Layout, record: bytes, chosen: list[int]) -> bytes:
    parts = split(layout, record)
    for index in chosen:
        parts[index] = encode(layout[index], -decode(layout[index], parts[index]))
    return b"".join(parts)
