"""One module per command. Each has `main(arguments) -> exit code`, and is imported only when it is called."""
