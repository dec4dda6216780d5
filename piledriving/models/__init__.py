"""The stored data. Only services write to it."""

from piledriving.models.people import User as User
