"""The dispatcher's day: booking orders, planning a date, and following it as it goes on."""
