"""The entry screen: a foundation's piles, typed in place."""
