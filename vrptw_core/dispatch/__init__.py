"""The dispatcher's day: booking orders, planning a date, and changing a finished plan."""
