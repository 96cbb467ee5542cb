"""What sets are made with: prices, sizes and random draws."""
