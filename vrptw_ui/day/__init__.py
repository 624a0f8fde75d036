"""The day as it goes on: late orders, cancellations, drivers, and news from the road."""
