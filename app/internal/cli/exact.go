package cli

type exactCommands struct{}

type exactExports struct{}
