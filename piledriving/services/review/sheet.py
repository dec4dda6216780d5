"""The released names of what is now in `check_sheet`."""

from piledriving.services.review.check_sheet import Data as Data
from piledriving.services.review.check_sheet import check_sheet_of

sheet_of = check_sheet_of
