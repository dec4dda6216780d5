"""Printing numbers as the forms do."""

from django import template

from piledriving.engineering import rounding

register = template.Library()
register.filter("plain", rounding.plain)
register.filter("fixed", rounding.fixed)
