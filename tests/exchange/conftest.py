from tests.review.cast import bridge_office, bridges, clean, dlse, quick_pdfs, walk  # noqa: F401
