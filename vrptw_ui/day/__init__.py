"""Changes during the day: new orders, cancellations, delays, and drivers' reports."""
