"""Joining the batches of a long report into one PDF/A file, with their tags and bookmarks."""

import io
from collections.abc import Sequence
from contextlib import ExitStack

from pikepdf import Dictionary, Name, ObjectStreamMode, OutlineItem, Page, Pdf, StreamDecodeLevel


def landscape_sheets(files: Sequence[bytes]) -> list[bool]:
    """For each sheet of the files in turn, whether it is wider than it is tall."""
    wide = []
    for file in files:
        with Pdf.open(io.BytesIO(file)) as batch:
            wide += [float(page.mediabox[2]) > float(page.mediabox[3]) for page in batch.pages]
    return wide


def joined(files: Sequence[bytes], sheet_numbers: bytes) -> bytes:
    """The first file's metadata and attachments, and every file's sheets under their numbers."""
    with ExitStack() as stack:
        whole, *rest, numbers = (
            stack.enter_context(Pdf.open(io.BytesIO(file))) for file in (*files, sheet_numbers)
        )
        for batch in rest:
            start = len(whole.pages)
            whole.pages.extend(batch.pages)
            _append_tags(whole, batch, start)
            _append_bookmarks(whole, batch, start)
        for page, number in zip(whole.pages, numbers.pages, strict=True):
            _stamp(whole, page, number)
        output = io.BytesIO()
        whole.save(
            output,
            fix_metadata_version=False,
            stream_decode_level=StreamDecodeLevel.none,
            object_stream_mode=ObjectStreamMode.generate,
            deterministic_id=True,
        )
    return output.getvalue()


def _append_tags(whole: Pdf, batch: Pdf, start: int) -> None:
    """Make the batch's tags a part of the document. Its sheets begin at index `start`."""
    tags, added = whole.Root.StructTreeRoot, whole.copy_foreign(batch.Root.StructTreeRoot)
    document, part = tags.K[0], added.K[0]
    part.S, part.P = Name.Part, document
    document.K.append(part)

    # Sheets and links find their tags by keys, which count from 0 in each file.
    parents, entries = tags.ParentTree.Nums, list(added.ParentTree.Nums.as_list())
    offset = len(parents) // 2
    for key, value in zip(entries[::2], entries[1::2], strict=True):
        parents.append(int(key) + offset)
        parents.append(value)
    for page in whole.pages[start:]:
        page.obj.StructParents = int(page.obj.StructParents) + offset
        for link in page.obj.Annots.as_list() if Name.Annots in page.obj else ():
            if Name.StructParent in link:
                link.StructParent = int(link.StructParent) + offset


def _append_bookmarks(whole: Pdf, batch: Pdf, start: int) -> None:
    with whole.open_outline() as outline:
        for item in batch.open_outline().root:
            sheet = start + Page(item.obj.Dest[0]).index  # type: ignore[union-attr]
            outline.root.append(OutlineItem(item.title, sheet))


def _stamp(whole: Pdf, page: Page, number: Page) -> None:
    """Draw `number` over `page` as an artifact, which a screen reader passes over."""
    # A batch's sheets share their resources, and each needs only its own number.
    resources = page.obj.Resources = Dictionary(dict(page.obj.Resources.items()))
    resources.XObject = Dictionary(dict(resources.get(Name.XObject, Dictionary()).items()))
    resources.XObject.SheetNumber = whole.copy_foreign(number.as_form_xobject())
    page.contents_add(b"q\n", prepend=True)
    page.contents_add(b"\nQ /Artifact BMC /SheetNumber Do EMC")
