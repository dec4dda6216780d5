"""Growing a database quickly, by copying its one project inside the database."""

from django.apps import apps
from django.db import connection, models, transaction

STRIDE = 10_000
"""Above every id in the original, so that copy n's rows are the original's plus n times this."""


def copy_project(first, last, *, replacing):
    """Add copies `first` to `last`. `replacing` gives SQL for columns, in terms of the number n."""
    tables = [x for x in apps.get_app_config("piledriving").get_models() if not x._meta.proxy]
    quote = connection.ops.quote_name
    with transaction.atomic(), connection.cursor() as cursor:
        for table in tables:
            fields = table._meta.concrete_fields
            values = [replacing.get(f"{table.__name__}.{x.name}") or _copied(x) for x in fields]
            columns = [quote(field.column) for field in fields]
            cursor.execute(
                f"INSERT INTO {table._meta.db_table} ({', '.join(columns)}) "
                f"WITH RECURSIVE copies(n) AS "
                f"(SELECT {first} UNION ALL SELECT n + 1 FROM copies WHERE n < {last}) "
                f"SELECT {', '.join(values)} FROM copies CROSS JOIN "
                f"(SELECT * FROM {table._meta.db_table} WHERE id < {STRIDE}) AS original"
            )
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")  # As autovacuum would have, along the way.


def _copied(field):
    column = connection.ops.quote_name(field.column)
    if field.primary_key or field.is_relation:
        return f"{column} + n * {STRIDE}"
    if isinstance(field, models.UUIDField):
        if connection.vendor == "postgresql":
            return f"md5({column}::text || n)::uuid"
        return f"substr({column}, 1, 26) || substr(1000000 + n, 2)"
    return f"substr({column}, 1, 12) || '-' || n" if field.unique else column
