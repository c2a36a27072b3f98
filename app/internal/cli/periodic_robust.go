package cli

type robustCommands struct{}
