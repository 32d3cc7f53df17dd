"""Random feature models, their text in each format, and their solutions by brute force.

Feature cardinalities are written out here as the official conversion does it, with a copy of the subtree for
each number of clones and each clone, which is not how recount encodes them.
"""

import itertools
import math
import operator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from xml.sax.saxutils import escape, quoteattr

COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
CONNECTIVES = {"&": operator.and_, "|": operator.or_, "=>": operator.le, "<=>": operator.eq}
NAMED = ("feature", "attribute", "value", "floor", "ceil", "len")

# Enough values for up to three features that are compared with each other and with constants from 0 to 2.
DOMAINS = {
    "Integer": range(-3, 6),
    "Real": [Fraction(quarters, 4) for quarters in range(-4, 13)],
    "String": ["", "a", "b", "c", "d", "ab", "xy", "yz", "zz", "abc", "xyz", "zzz"],
}


@dataclass
class Feature:
    name: str
    groups: list = field(default_factory=list)  # of (word, least, most, children)
    clones: tuple | None = None
    attributes: dict = field(default_factory=dict)
    type: str = ""

    def below(self):
        return [each for *_, children in self.groups for child in children for each in child.all()]

    def all(self):
        return [self, *self.below()]


def random_tree(chance, size, words=("optional", "optional", "mandatory", "or", "alternative", "range")):
    features = [Feature(f"F{number}") for number in range(size)]
    lists = {}
    for number, child in enumerate(features[1:], 1):
        lists.setdefault((chance.randrange(number), chance.randrange(2)), []).append(child)
    for (parent, _), children in lists.items():
        word, count = chance.choice(words), len(children)
        least = chance.randint(0, count)
        bounds = {
            "optional": (0, count),
            "mandatory": (count, count),
            "or": (1, count),
            "alternative": (1, 1),
            "range": (least, chance.randint(least, count)),
        }[word]
        features[parent].groups.append(("[%d..%d]" % bounds if word == "range" else word, *bounds, children))
    return features[0]


def random_condition(chance, leaf, depth):
    if depth == 0 or chance.random() < 0.2:
        return leaf()
    if chance.random() < 0.2:
        return ("!", random_condition(chance, leaf, depth - 1))
    return (chance.choice(list(CONNECTIVES)), *(random_condition(chance, leaf, depth - 1) for _ in "ab"))


def number_text(number):
    return str(number if number.denominator == 1 else float(number))


def spell(tree, name=str):
    kind, *parts = tree
    if kind in ("feature", "value"):
        return name(parts[0])
    if kind == "attribute":
        return f"{name(parts[0])}.{parts[1]}"
    if kind in ("floor", "ceil", "len"):
        return f"{kind}({'.'.join([name(parts[0]), *parts[1:]])})"
    if kind in ("sum", "avg"):
        return f"{kind}({', '.join([parts[0], *map(name, parts[1:])])})"
    if kind == "constant":
        return f"'{parts[0]}'" if isinstance(parts[0], str) else number_text(parts[0])
    if kind in ("atmost", "atleast", "exactly"):
        return f"{kind}({', '.join([str(parts[0]), *(spell(part, name) for part in parts[1:])])})"
    if kind == "!":
        return f"!({spell(parts[0], name)})"
    return f"({spell(parts[0], name)} {kind} {spell(parts[1], name)})"


def tree_lines(feature, depth=1, cut=None):
    """The feature `cut` is imported as `sub`."""
    if feature is cut:
        return ["\t" * depth + f"sub.{feature.name}"]
    pairs = ", ".join(f"{key} {spell(('constant', value))}" for key, value in feature.attributes.items())
    words = [
        feature.type,
        feature.name,
        feature.clones and "cardinality [%d..%d]" % feature.clones,
        pairs and f"{{{pairs}}}",
    ]
    lines = ["\t" * depth + " ".join(filter(None, words))]
    for word, _, _, children in feature.groups:
        lines += ["\t" * (depth + 1) + word]
        lines += [line for child in children for line in tree_lines(child, depth + 2, cut)]
    return lines


def uvl(root, constraints, cut=None):
    inside = {each.name for each in cut.all()} if cut else set()
    rules = ["\t" + spell(each, lambda name: "sub." * (name in inside) + name) for each in constraints]
    imports = ["imports", "\tparts.inner as sub"] if cut else []
    return "\n".join([*imports, "features", *tree_lines(root, cut=cut), "constraints", *rules, ""])


def featureide(root, constraints):
    """Each feature has one `or` or `alternative` group, or else mandatory and optional ones."""

    def element(feature, mandatory):
        tag = (
            {"or": "or", "alternative": "alt"}.get(feature.groups[0][0], "and")
            if feature.groups
            else "feature"
        )
        inside = "".join(
            element(child, word != "optional")
            for word, _, _, children in feature.groups
            for child in children
        )
        return (
            f'<{tag} mandatory="{str(mandatory).lower()}" name={quoteattr(feature.name)}>{inside}</{tag}>\n'
        )

    def rule(tree):
        if tree[0] == "feature":
            return f"<var>{escape(tree[1])}</var>"
        tag = {"!": "not", "&": "conj", "|": "disj", "=>": "imp", "<=>": "eq", "atmost": "atmost1"}[tree[0]]
        return f"<{tag}>{''.join(rule(part) for part in tree[1:] if part != 1)}</{tag}>"

    rules = "".join(f"<rule>{rule(each)}</rule>\n" for each in constraints)
    tree = element(root, True)
    return f"<featureModel><struct>{tree}</struct><constraints>{rules}</constraints></featureModel>"


def sxfm(root, clauses):
    """All features share two names, and differ in their ids."""

    def lines(feature, mark, depth):
        yield "\t" * depth + f"{mark} R&amp;D {len(feature.groups) % 2} ({feature.name})"
        for word, least, most, children in feature.groups:
            solitary = word in ("optional", "mandatory")
            if not solitary:
                yield "\t" * (depth + 1) + f":g (_g{feature.name}) [{least},{'*' if word == 'or' else most}]"
            for child in children:
                yield from lines(child, ":" + word[0] * solitary, depth + 2 - solitary)

    rules = (
        f"c{number}:" + " or ".join("~" * negated + name for negated, name in clause)
        for number, clause in enumerate(clauses)
    )
    return "\n".join(
        [
            "<feature_model name='x'><feature_tree>",
            *lines(root, ":r", 0),
            "</feature_tree><constraints>",
            *rules,
            "</constraints></feature_model>",
        ]
    )


def names_in(tree):
    if tree[0] in NAMED or tree[0] in ("sum", "avg"):
        return set(tree[1:2] if tree[0] in NAMED else tree[2:])
    return {name for part in tree[1:] if isinstance(part, tuple) for name in names_in(part)}


def renamed(tree, names):
    return tuple(renamed(part, names) if isinstance(part, tuple) else names.get(part, part) for part in tree)


def copy_of(feature, suffix):
    groups = [(*head, [copy_of(child, suffix) for child in children]) for *head, children in feature.groups]
    return replace(feature, name=feature.name + suffix, groups=groups)


def convert(feature, constraints):
    """Replaces the cardinalities in a tree, and returns the new constraints."""
    if feature.clones:
        inner = {each.name for each in feature.below()}
        cloned = [each for each in constraints if names_in(each) & inner]
        constraints = [each for each in constraints if not names_in(each) & inner]
        choices = []
        for count in range(feature.clones[0], feature.clones[1] + 1):
            suffixes = [f"-{count}-{index}" for index in range(1, count + 1)]
            copies = [
                replace(copy_of(feature, suffix), clones=None, attributes={}, type="") for suffix in suffixes
            ]
            choices.append(Feature(f"{feature.name}-{count}", [("mandatory", count, count, copies)]))
            constraints += [
                ("=>", ("feature", choices[-1].name), renamed(each, {n: n + suffix for n in inner}))
                for suffix in suffixes
                for each in cloned
            ]
        feature.groups, feature.clones = [("alternative", 1, 1, choices)], None
    for *_, children in feature.groups:
        for child in children:
            constraints = convert(child, constraints)
    return constraints


def tree_count(feature):
    return math.prod(
        sum(
            math.prod(map(tree_count, chosen))
            for size in range(least, most + 1)
            for chosen in itertools.combinations(children, size)
        )
        for _, least, most, children in feature.groups
    )


def selections(feature):
    def of_group(least, most, children):
        return [
            frozenset().union(*parts)
            for size in range(least, most + 1)
            for chosen in itertools.combinations(children, size)
            for parts in itertools.product(*map(selections, chosen))
        ]

    return [
        frozenset([feature.name]).union(*parts)
        for parts in itertools.product(*(of_group(*group[1:]) for group in feature.groups))
    ]


def evaluate(tree, features, selected, values):
    kind, *parts = tree
    if kind in ("feature", "constant"):
        return parts[0] in selected if kind == "feature" else parts[0]
    if kind in NAMED:
        value = features[parts[0]].attributes[parts[1]] if parts[1:] else values[parts[0]]
        if parts[1:] and parts[0] not in selected:
            value = type(value)()
        value = {"floor": math.floor, "ceil": math.ceil, "len": len}.get(kind, lambda same: same)(value)
        return value if isinstance(value, str) else Fraction(value)
    if kind in ("sum", "avg"):
        among = features[parts[1]].all() if parts[1:] else features.values()
        found = [
            each.attributes[parts[0]]
            for each in among
            if each.name in selected and parts[0] in each.attributes
        ]
        return sum(found, Fraction()) / (len(found) if kind == "avg" else 1)
    operands = (evaluate(part, features, selected, values) for part in parts if isinstance(part, tuple))
    if kind in ("atmost", "atleast", "exactly"):
        return {"atmost": operator.le, "atleast": operator.ge, "exactly": operator.eq}[kind](
            sum(operands), parts[0]
        )
    if kind in COMPARISONS:
        try:
            return COMPARISONS[kind](*operands)
        except ZeroDivisionError:
            return False
    return {"!": operator.not_, **CONNECTIVES, **ARITHMETIC}[kind](*operands)


def solutions(root, constraints):
    """Of a tree without cardinalities."""
    features = {each.name: each for each in root.all()}
    mentioned = set().union(*map(names_in, constraints))
    typed = [name for name, each in features.items() if each.type and name in mentioned]
    rows = [
        dict(zip(typed, row)) for row in itertools.product(*(DOMAINS[features[name].type] for name in typed))
    ]
    return [
        selected
        for selected in selections(root)
        if any(all(evaluate(each, features, selected, values) for each in constraints) for values in rows)
    ]
