package simulate

// kernel holds the two inner loops. All kernels give the same numbers.
type kernel struct {
	advance func(ring []times, starts []int, earliest []int64, arcs []arc, key uint64, table *quantileTable)
	count   func(now []times, planned []int64, arrivals []int32, gamma int64, sums *counts)
}

var portable = kernel{advancePortable, countPortable}

// counts are sums over one period's arrivals, without the sources' bits.
type counts struct{ delay, beyond, late times }

// advancePortable realises one period, which begins at starts[0] in the ring. The
// lanes are written out because the compiler unrolls no loops.
func advancePortable(ring []times, starts []int, earliest []int64, arcs []arc, key uint64, table *quantileTable) {
	now := ring[starts[0]:][:len(earliest)]
	for i, t := range earliest {
		y := &now[i]
		y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7] = t, t, t, t, t, t, t, t
	}
	for k := range arcs {
		a := &arcs[k]
		y, from := &now[a.to], &ring[starts[a.crossings]+int(a.from)]
		supplement, mean := a.supplement, int64(a.mean)<<sourceBits
		q := (*[Lanes]uint16)(table[place(key, a.key):])
		y[0] = max(y[0], from[0]-supplement+mean*int64(q[0]))
		y[1] = max(y[1], from[1]-supplement+mean*int64(q[1]))
		y[2] = max(y[2], from[2]-supplement+mean*int64(q[2]))
		y[3] = max(y[3], from[3]-supplement+mean*int64(q[3]))
		y[4] = max(y[4], from[4]-supplement+mean*int64(q[4]))
		y[5] = max(y[5], from[5]-supplement+mean*int64(q[5]))
		y[6] = max(y[6], from[6]-supplement+mean*int64(q[6]))
		y[7] = max(y[7], from[7]-supplement+mean*int64(q[7]))
	}
}

// countPortable fills sums, which must be zero.
func countPortable(now []times, planned []int64, arrivals []int32, gamma int64, sums *counts) {
	for _, i := range arrivals {
		y, plan := &now[i], planned[i]
		for lane := range y {
			delay := y[lane] - plan
			sums.delay[lane] += max(delay, 0) >> sourceBits
			if delay >= gamma {
				sums.beyond[lane] += (delay - gamma) >> sourceBits
				sums.late[lane]++
			}
		}
	}
}
