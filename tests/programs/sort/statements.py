"""Random statements for forms.py. Most of their ranges take any bytes, across the fields."""
# mypy: allow-untyped-defs, allow-untyped-calls
from records import offsets


class Choices:
    def __init__(self, random, layout, records, variable, length):
        self.random, self.layout, self.records, self.variable, self.length = random, layout, records, variable, length
        self.first = 4 * variable
        self.descriptor = ["1,4"] * variable

    def span(self, longest=6):
        start = self.random.randrange(self.first, self.length)
        return start, self.random.randint(1, min(longest, self.length - start))

    def range(self, longest=6):
        start, length = self.span(longest)
        return f"{start + 1},{length}"

    def sample(self, start, length):
        return f"X'{self.random.choice(self.records)[start:start + length].hex().upper()}'"

    def constant(self, longest=2):
        return self.sample(*self.span(longest))

    def number(self, kinds=("packed", "zoned", "binary", "native")):
        index = self.random.choice([index for index, field in enumerate(self.layout) if field.kind in kinds])
        field = self.layout[index]
        name = {"packed": "PD", "zoned": "ZD"}.get(field.kind) or self.random.choice(["BI", "FI"])
        return f"{self.first + offsets(self.layout)[index] + 1},{field.length},{name}"

    def key(self):
        field = self.random.choice([self.number(), f"{self.range(12)},{self.random.choice(['CH', 'BI', 'AQ', 'AC'])}",
                                    f"{self.range()},{self.random.choice(['PD', 'FI', 'ZD', 'UFF'])}"])
        return f"{field},{self.random.choice('AD')}"

    def condition(self):
        (start, length), relation = self.span(), self.random.choice(["NE", "GE", "LT"])
        return self.random.choice([
            f"{start + 1},{length},{self.random.choice(['CH', 'BI'])},{relation},{self.sample(start, length)}",
            f"{self.range()},CH,{relation},{self.range()},{self.random.choice(['CH', 'BI'])}",
            f"{self.range(12)},SS,NE,{self.constant(1)}", f"{self.number()},{relation},{self.number()}",
            f"{self.range(1)},BI,SOME,X'{self.random.randrange(256):02X}'", f"{self.range(1)},BI,EQ,B'..1....0'",
            f"{self.range(1)},BI,NE,MN", f"{self.range()},PD,NE,NUM"])

    def item(self):
        start, length = self.span(2)
        return self.random.choice([
            self.range(), self.range(), self.range(12), self.constant(), "2Z", "C'Text'", f"{self.range()},HEX",
            f"{self.range(2)},TRAN={self.random.choice(['BIT', 'UNHEX', 'UNBIT', 'LTOU', 'UTOL', 'ALTSEQ', 'ETOA', 'ATOE'])}",
            f"{self.number()},{self.random.choice(['M4', 'TO=PD', 'TO=BI', 'TO=FI', 'TO=ZD'])}",
            f"SEQNUM,2,{self.random.choice(['PD', 'BI'])},RESTART=({self.range(1)})",
            f"{self.range()},{self.random.choice(['JFY', 'SQZ'])}=(SHIFT=RIGHT,PREBLANK={self.constant()})",
            f"{start + 1},{length},CHANGE=(6,{self.sample(start, length)},{self.constant()}),NOMATCH=({self.range()})"])

    def items(self, *first):
        return "(" + ",\n".join([*first, *(self.item() for _ in range(self.random.randint(1, 5)))]) + ")"

    def build(self):
        return "BUILD=" + self.items(*self.descriptor)

    def overlay(self):
        return "OVERLAY=(" + ",\n".join(f"{self.span()[0] + 1}:{self.random.choice([self.range(), self.constant(), 'SEQNUM,2,PD'])}"
                                        for _ in range(3)) + ")"

    def sort(self):
        return f"SORT FIELDS=({self.key()},\n{self.key()})"

    def alternate(self):
        return f"ALTSEQ CODE=({self.constant(1)[2:4]}40,{self.constant(1)[2:4]}0C)"


def summed(pick):
    field = pick.number(["packed", "zoned"] if pick.random.random() < 0.5 else ["packed", "binary", "native"])
    return [f"SORT FIELDS=({pick.length - 4},1,CH,A)", f"SUM FIELDS=({field})"]


def parsed(pick):
    return ["OPTION COPY", f"OUTREC PARSE=(%1=(ENDBEFR={pick.constant(1)},FIXLEN=7),\n%2=(FIXLEN=5)),\nBUILD="
            + pick.items(*pick.descriptor, "%2", "%1,HEX", "%1")]


def report(pick):
    return [pick.sort(), f"OUTFIL BUILD=({','.join([*pick.descriptor, pick.range(), '40:X'])}),\n"
            f"SECTIONS=({pick.range(1)},HEADER3=({pick.range()}),\nTRAILER3=({pick.range()},TOT=({pick.number()},TO=PD)))"]


def reshaped(pick):
    if pick.variable:
        return ["OPTION COPY", f"OUTFIL VTOF,VLFILL={pick.constant(1)},BUILD=({pick.range()},{pick.length},6)"]
    return ["OPTION COPY", f"OUTFIL FTOV,VLTRIM={pick.sample(pick.length - 1, 1)}"]


def join(pick):
    key = pick.range(2)
    return [f"JOINKEYS FILE=F1,FIELDS=({key},A),\nINCLUDE=({pick.condition()})", f"JOINKEYS FILE=F2,FIELDS=({key},A)",
            "JOIN UNPAIRED", f"REFORMAT FIELDS=(F1:{pick.range(12)},?,F2:{pick.range(12)}),FILL={pick.constant(1)}",
            pick.random.choice(["OPTION COPY", "SORT FIELDS=(1,3,BI,D)"])]


SORTS = [
    lambda pick: [pick.sort(), pick.alternate()],
    lambda pick: [pick.sort(), f"INCLUDE COND=({pick.condition()})", "OUTREC " + pick.build(), pick.alternate()],
    lambda pick: ["OPTION COPY", f"OMIT COND=({pick.condition()})", "OUTREC " + pick.build()],
    lambda pick: ["INREC " + pick.overlay(), f"SORT FIELDS=({pick.range(12)},CH,A)"],
    lambda pick: ["OPTION COPY", f"OUTREC IFOUTLEN={pick.span()[0] + 2},\nIFTHEN=(WHEN=GROUP,KEYBEGIN=({pick.range(1)}),\n"
                  f"PUSH=({pick.span()[0] + 1}:{pick.range()})),\nIFTHEN=(WHEN=({pick.condition()}),\n{pick.overlay()})"],
    lambda pick: ["OPTION COPY", f"OUTREC FINDREP=(IN={pick.constant()},OUT={pick.constant(3)},OVERRUN=TRUNC)"],
    summed, parsed, report, reshaped,
]

OPERATORS = [
    lambda pick: [f"SELECT FROM(SORTIN) TO(SORTOUT) ON({pick.range(1)},BI) {pick.random.choice(['ALLDUPS', 'LAST', 'NODUPS'])}"],
    lambda pick: [f"SPLICE FROM(SORTIN) TO(SORTOUT) ON({pick.range(1)},CH) -",
                  f"WITH({pick.range()}) WITH({pick.range()}) {pick.random.choice(['WITHALL', 'WITHANY', 'KEEPNODUPS'])}"],
    lambda pick: [f"OCCUR FROM(SORTIN) LIST(SORTOUT) ON({pick.range(2)},CH) ON(VALCNT)"],
    lambda pick: [f"DISPLAY FROM(SORTIN) LIST(SORTOUT) ON({pick.range()},HEX) -", f"ON({pick.number()}) BREAK({pick.range(1)},CH)"],
]
