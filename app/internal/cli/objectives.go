package cli

type objectiveCommands struct{}
