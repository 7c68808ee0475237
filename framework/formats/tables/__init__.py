"""Tables: cells/ become a shop in instance/, by a mapping/ that guessing/ completes."""
