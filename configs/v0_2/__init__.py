"""The shipped configs that have changed, as release 0.2 had them."""
