"""Writing the audit log. Every service that changes who can do what calls `record_event`."""

from collections.abc import Mapping

from piledriving.models import AuditEvent, Project, Role, User

Kind = AuditEvent.Kind

_LABELS = {
    "licence_number": "license number",
    "is_superuser": "administrator",
    "review_district": "district",
}


def record_event(
    kind: Kind, *, person: User, actor: User | None, detail: str = "", address: str = ""
) -> None:
    """Add an event. Call it inside the transaction that makes the change, and with no secret."""
    AuditEvent.objects.create(kind=kind, person=person, actor=actor, detail=detail, address=address)


def record_role(
    *, actor: User, person: User, project: Project, before: Role | None, after: Role | None
) -> None:
    """Add an event for a change of role on a project. None is no role."""
    if before != after:
        old, new = (role.label.lower() if role else "none" for role in (before, after))
        detail = f"Project {project}: {old} → {new}"
        record_event(Kind.ROLE_CHANGED, person=person, actor=actor, detail=detail)


def describe_changes(person: User, values: Mapping[str, object]) -> str:
    """Return how `values` differ from the account's fields: "last name: “Lee” → “Li”"."""
    return "; ".join(
        f"{_LABELS.get(name, name.replace('_', ' '))}: {_shown(old)} → {_shown(new)}"
        for name, new in values.items()
        if (old := getattr(person, name)) != new
    )


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"“{value}”" if value else "blank"
