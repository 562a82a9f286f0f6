"""The console program, `pso`. Each command is a module with a `main(arguments)`."""
