"""What the user states about a table. It is data: nothing here guesses, or runs their code."""
