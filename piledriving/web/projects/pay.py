"""The project's pay summary."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from piledriving.services.pay import pay_summary, set_unit_prices
from piledriving.web.access import can_edit_project, get_project, user_of
from piledriving.web.csv_download import csv_download
from piledriving.web.fields import as_typed
from piledriving.web.projects.forms import PriceField
from piledriving.web.record_forms import posted


def pay(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk, edit=request.method == "POST")
    summary = pay_summary(project)
    form = forms.Form(posted(request))
    for item in summary.items:
        label = f"Unit price of {item.item}, {item.pile_type}"
        field = form.fields[item.key] = PriceField(
            label, initial=item.price, show_hidden_initial=True
        )
        field.widget.attrs |= {"class": "form-control form-control-sm num", "aria-label": label}
    if form.is_valid():
        # Only those retyped here, so that another person's prices stand.
        prices = {
            (item.item, item.pile_type): form.cleaned_data[item.key]
            for item in summary.items
            if item.key in form.changed_data
        }
        set_unit_prices(actor=user_of(request), project=project, prices=prices)
        messages.success(request, "The unit prices are saved.")
        return redirect("project-pay", pk)
    context = {
        "project": project,
        "summary": summary,
        "rows": [(item, form[item.key]) for item in summary.items],
        "can_edit": can_edit_project(request, project),
    }
    return render(request, "projects/pay.html", context)


@require_safe
def pay_download(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    project = get_project(request, pk)
    headings = (
        "Pay item",
        "Pile type",
        "Unit",
        "Plan",
        "Accepted",
        "Not yet accepted",
        "Actual",
        "Unit price",
        "Amount",
    )
    rows = (
        (
            x.item,
            x.pile_type,
            x.unit,
            x.plan,
            x.accepted,
            x.not_accepted,
            x.quantity,
            x.price,
            x.amount,
        )
        for x in pay_summary(project).items
    )
    cells = (["" if cell is None else as_typed(cell) for cell in row] for row in rows)
    return csv_download(f"{project} pay summary", headings, cells)
