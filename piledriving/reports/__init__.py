"""The agencies' forms as PDFs, and the sketch and plots that screens share with them."""

from .document import render_report as render_report
from .issue import Initials as Initials
from .issue import Issue as Issue
from .issue import Reason as Reason
from .issue import Signature as Signature
from .issue import Signer as Signer
from .issue import is_drawing as is_drawing
from .pdf import Attachment as Attachment
from .pdf import render_pdf as render_pdf
from .plot import log_plot_svg as log_plot_svg
from .sketch import sketch_svg as sketch_svg
