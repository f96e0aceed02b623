"""The questions on matching and bias, and the findings that follow from them."""
