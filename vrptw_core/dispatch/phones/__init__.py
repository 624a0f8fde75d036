"""Routes go out to the drivers' phones, and reports come back."""
