"""The overviews of what is stored: the commands `list` and `show`."""

from ...kb.result import Result, rows_result, show_cell
from ...kb.store.catalog import metrics_of, options_of, require, used_by, users_of
from ...kb.store.session import Session


def list_objects(session: Session) -> Result:
    """Everything that is stored."""
    table = session.table("SELECT * FROM objects ORDER BY kind, name")
    if not table.num_rows:
        session.reporter.note(
            f"Nothing is stored in {session.place}. Try gramkb demo, or gramkb load FILE --as NAME."
        )
    return Result(table)


def show_object(session: Session, name: str) -> Result:
    """One object and how it was made, as rows of (section, property, value)."""
    stored = require(session, name)
    statement, version, created, seconds, imported_from = session.rows(
        "SELECT statement, version, created, seconds, imported_from FROM runs WHERE name = ?", name
    )[0]
    sections: dict[str, list[tuple[str, object]]] = {
        "object": [("name", name), ("kind", stored.description), ("size", stored.size)],
        "made": [
            ("statement", statement),
            ("version", version),
            ("created", f"{created:%Y-%m-%d %H:%M:%S} UTC"),
            ("seconds", seconds),
            *([("imported from", imported_from)] if imported_from else []),
        ],
        "option": list(options_of(session, stored.id).items()),
        "metric": list(metrics_of(session, stored.id).items()),
        "uses": [(role, used.name) for role, used in used_by(session, stored.id).items()],
        "used by": [(user.kind, user.name) for user, _ in users_of(session, stored.id)],
        "input": session.rows(
            "SELECT path, 'sha256 ' || sha256 FROM run_inputs WHERE name = ? ORDER BY path", name
        ),
    }
    rows = [
        (section, key, show_cell(value))
        for section, pairs in sections.items()
        for key, value in pairs
    ]
    return rows_result("section property value", rows)
