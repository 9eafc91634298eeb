import pytest
from samples import column, metrics

import gramkb
from gramkb.kb.comparison.stability import agreements


def test_agreement_is_directional():
    rows = agreements([{"rule": {"a": 8, "b": 1, "c": 1}}, {"rule": {"a": 5}}])
    assert rows == [("rule", 1, 2, 3, 1, 1 / 3, 0.8), ("rule", 2, 1, 1, 1, 1.0, 1.0)]


def test_stability_equals_inducing_on_parts_and_diffing(toy):
    before = toy.list().rows()
    result = toy.query("STABILITY cxg ON toy WITH parts = 3, domains = kinds")
    assert toy.list().rows() == before
    for part in (1, 2):
        toy.create_corpus(f"c{part}", "toy", f"sentence_id % 3 = {part}")
        toy.induce("cxg", f"c{part}", name=f"g{part}", domains="kinds")
    summary = metrics(toy.diff("g1", "g2", summary=True))
    found = {(r["kind"], r["part_a"], r["part_b"]): r["agreement"] for r in result}
    assert len(found) == 2 * 6
    assert found["construction", 1, 2] == summary["agreement_ab"]
    assert found["construction", 2, 1] == summary["agreement_ba"]
    assert f"{summary['agreement_ab']:.1%}" in result.drawing


def test_parts_share_the_domains_that_are_induced_for_them(toy):
    result = toy.stability("cxg", "toy", slots="sem", split="blocks", max_slots=2)
    assert min(row["weighted_agreement"] for row in result if row["kind"] == "candidate") > 0.95


def test_stability_of_constituents(toy, cli):
    status, out, _ = cli("stability", "constituents", "toy")
    assert (status, "catena_pair" in out, "phrase_rule" in out) == (0, True, True)


def test_too_few_documents(toy):
    with pytest.raises(gramkb.QueryError, match="fewer than 2 documents"):
        toy.stability("cxg", "toy", split="documents")


def test_an_idiom_leads_up_to_its_schema(toy):
    links = toy.query("""FIND subsumptions IN g MATCHING ["the" "old" <animal>]""")
    direct = {row["parent"] for row in links if row["direct"]}
    assert direct == {'[DET "old" <1>]', '["the" ADJ <1>]', '["the" "old" NOUN]'}
    assert "[DET ADJ NOUN]" in column(links, "parent")
    assert len(toy.query("FIND subsumptions IN g MATCHING [DET ADJ NOUN]")) == 0


def test_a_parent_matches_what_its_child_matches(toy):
    toy.parse("toy", "g", name="p")
    exact = toy.sql(
        """SELECT s.share, count(up.name) / count(*) AS truth FROM subsumptions s
        JOIN constructions c USING (grammar, construction_id)
        JOIN matches m USING (grammar, construction_id)
        LEFT JOIN matches up ON up.construction_id = s.parent_id AND up.sentence_id = m.sentence_id
            AND up.first_position = m.first_position AND up.last_position = m.last_position
        WHERE c.frequency <= 200 GROUP BY s.construction_id, s.parent_id, s.share"""
    )
    assert column(exact, "share") == pytest.approx(column(exact, "truth"))
    assert min(column(exact, "share")) >= 0.9
