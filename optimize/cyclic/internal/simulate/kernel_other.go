//go:build !amd64

package simulate

func fastest() kernel { return portable }
