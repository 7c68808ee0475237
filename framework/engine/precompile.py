def precompile() -> None:
    pass
