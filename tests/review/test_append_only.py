import pytest
from django.db import DatabaseError, connection, transaction

from piledriving.models import Attachment, Change, Document, Enclosure, Revision, Snapshot, Step

FROZEN = [Change, Step, Revision, Snapshot, Enclosure, Document]


@pytest.mark.parametrize("model", FROZEN)
def test_the_database_itself_refuses_to_change_or_delete(clean, quick_pdfs, model):
    pile = clean.foundation.piles.first()
    Attachment.objects.create(pile=pile, filename="a", content=b"a", uploaded_by=clean.engineer)
    clean.sign(), clean.submit()
    connection.check_constraints()  # PostgreSQL will not truncate while checks are deferred.
    table, before = model._meta.db_table, list(model.objects.values())
    attempts = [f"UPDATE {table} SET id = id", f"DELETE FROM {table}"]
    if connection.vendor == "sqlite":
        attempts.append(f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}")
    else:
        attempts.append(f"TRUNCATE {table} CASCADE")

    for sql in attempts:
        refused = pytest.raises(DatabaseError, match="append-only")
        with refused, transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(sql)

    assert before
    assert list(model.objects.values()) == before
