package cli

type reportCommands struct{}

type tableExports struct{}
