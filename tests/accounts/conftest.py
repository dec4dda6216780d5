from tests.review.cast import (  # noqa: F401
    bridge_office,
    bridges,
    clean,
    dlse,
    key_file,
    quick_pdfs,
    walk,
)
