package cli

type dataCommands struct{}

type dataExports struct{}
