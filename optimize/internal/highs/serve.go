package highs

import (
	"bufio"
	"encoding/gob"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
)

// childVariable, if set, makes the program a solver's process.
const childVariable = "MAREY_HIGHS_CHILD"

func init() {
	if os.Getenv(childVariable) != "" {
		// Init is bound to the main thread, which would slow every hand-over.
		go serve()
		select {}
	}
}

// serve answers requests until the input closes or a solve fails.
func serve() {
	signal.Ignore(os.Interrupt) // Ctrl-C reaches the parent too, which wants the best solution
	// The reader needs a processor that WebAssembly does not hold.
	runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0)))
	encoder := gob.NewEncoder(os.Stdout)
	send := func(r reply) {
		if encoder.Encode(r) != nil {
			os.Exit(1)
		}
	}
	e := &engine{send: send}
	defer func() {
		text, _, _ := strings.Cut(fmt.Sprint(recover()), "\n")
		send(reply{Failure: &failure{strings.TrimSuffix(text, " (recovered by wazero)"), e.outOfMemory}})
		os.Exit(1)
	}()
	e.start()
	send(reply{Ready: true})
	requests := make(chan request, 1)
	go func() {
		decoder := gob.NewDecoder(bufio.NewReader(os.Stdin))
		for {
			var r request
			if decoder.Decode(&r) != nil {
				os.Exit(0)
			}
			if r.Stop {
				e.stopped.Store(r.Number)
			} else {
				requests <- r
			}
		}
	}()
	for r := range requests {
		send(reply{Result: e.solve(r)})
	}
}
