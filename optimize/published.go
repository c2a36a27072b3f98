package optimize

import "fmt"

// MethodSettings tune the published methods.
type MethodSettings struct{}

// publishedMethod finds the method that the settings name, other than the
// search, and checks that it can solve the problem.
func publishedMethod(_ Problem, settings Settings) (method, error) {
	return nil, fmt.Errorf("unknown method %q: choose search", settings.Method)
}
