package cli

type periodicCommands struct {
	Periodic struct {
		robustCommands
	} `cmd:"" help:"Work on a periodic network."`
}
