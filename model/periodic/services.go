package periodic

// Services lists the drives and waits of each train in running order. A train
// that runs in a circle begins with one of its drives.
func (n *Network) Services() [][]int {
	leaving := make([][]int, len(n.Events))
	entered := make([]bool, len(n.Events))
	var runs []int
	for i, a := range n.Activities {
		if a.Kind == Drive || a.Kind == Wait {
			leaving[a.From], entered[a.To] = append(leaving[a.From], i), true
			runs = append(runs, i)
		}
	}
	var services [][]int
	follow := func(event int) {
		var service []int
		for len(leaving[event]) > 0 {
			next := leaving[event][0]
			service, leaving[event] = append(service, next), leaving[event][1:]
			event = n.Activities[next].To
		}
		if service != nil {
			services = append(services, service)
		}
	}
	for _, begins := range []func(Activity) bool{
		func(a Activity) bool { return !entered[a.From] },
		func(a Activity) bool { return a.Kind == Drive },
		func(Activity) bool { return true },
	} {
		for _, i := range runs {
			if begins(n.Activities[i]) {
				follow(n.Activities[i].From)
			}
		}
	}
	return services
}
