"""The matches of a tree, in SQL. Of those with the same tokens, the earliest is kept."""

from .model import Tree
from .steps import LONGEST_WITH_GAP, Found, Steps

# With no more slots than this, each under a relation of its own, matches stay few.
_SMALL_TREE = 5


def find_tree(steps: Steps, tree: Tree) -> Found:
    """Add the steps that match it."""
    numbers = range(1, len(tree.nodes) + 1)
    positions = ", ".join(f"first_{n}" for n in numbers)
    hits = _assignments(steps, tree)
    if set(tree.rivals) - set(tree.needless_orders) - set(tree.order):
        same = f"PARTITION BY sentence_id, list_sort([{positions}]) ORDER BY {positions}"
        hits = steps.add("hits", f"SELECT * FROM {hits} QUALIFY row_number() OVER ({same}) = 1")
    slots = ", ".join(f"first_{n}, first_{n} AS last_{n}, type_{n}" for n in numbers)
    first, last = f"least({positions})", f"greatest({positions})"
    located = f"sentence_id, {slots}, {first} AS first_position, {last} AS last_position"
    return Found(
        hits,
        f"sentence_id, {first}, {last}, {positions}",
        f"SELECT {located} FROM {{hits}}",
        steps.stream(True),
    )


def _assignments(steps: Steps, tree: Tree) -> str:
    is_risky = bool(tree.rivals) or len(tree.nodes) > _SMALL_TREE
    is_risky |= steps.text.longest > LONGEST_WITH_GAP
    hits, placed = "", set()
    for index in tree.top_down:
        n, head = index + 1, tree.nodes[index].head
        own = f"s.place AS place_{n}, s.position AS first_{n}, s.type_id AS type_{n}"
        fillers = _fillers(steps, tree, index)
        placed.add(index)
        if head is None:
            select = f"SELECT sentence_id, head_place, {own} FROM {fillers} s"
        else:
            tests = [f"s.head_place = place_{head + 1}"] + [
                f"{_place(a, index)} {sign} {_place(b, index)}"
                for pairs, sign in ((tree.order + tree.needless_orders, "<"), (tree.rivals, "<>"))
                for a, b in pairs
                if index in (a, b) and placed >= {a, b}
            ]
            select = f"SELECT h.*, {own} FROM {hits} h JOIN {fillers} s ON {' AND '.join(tests)}"
            select = steps.bounded(select) if is_risky and len(placed) > 2 else select
        hits = steps.add("hits", select)
    return hits


def _place(node: int, joining: int) -> str:
    return "s.place" if node == joining else f"place_{node + 1}"


def _fillers(steps: Steps, tree: Tree, index: int) -> str:
    node = tree.nodes[index]
    select = (
        "SELECT sentence_id, place, position, type_id, place - position + nullif(head, 0) AS"
        f" head_place FROM {steps.stream(True)} WHERE {steps.test(node.condition, tree)}"
    )
    for absent in node.absent:
        select = (
            f"SELECT * FROM ({select}) s ANTI JOIN {_assignments(steps, absent)} a"
            " ON a.head_place = s.place"
        )
    return steps.add("slot", select)
