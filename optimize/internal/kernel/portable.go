package kernel

func addPortable(l *Load, at int32, t *Trace, negate int32) {
	for b := range t.Blocks {
		block := &t.Blocks[b]
		sign, from := (block.Feeds^negate)|1, at+block.Offset
		net := (*[BlockSeconds]int32)(l.Net[from:])
		surplus, demand := (*[BlockSeconds]int16)(l.ForDrawing[from:]), (*[BlockSeconds]int16)(l.ForFeeding[from:])
		for k, magnitude := range &block.Magnitude {
			net[k] += sign * int32(magnitude)
			surplus[k] = int16(min(max(-net[k], 0), MaxPower))
			demand[k] = int16(min(max(net[k], 0), MaxPower))
		}
	}
}

// met is the part of the field that a block meets if it departs at index at.
func (f *Field) met(block *Block, at int32) *[BlockSeconds]int16 {
	if block.Feeds != 0 {
		return (*[BlockSeconds]int16)(f.ForFeeding[at+block.Offset:])
	}
	return (*[BlockSeconds]int16)(f.ForDrawing[at+block.Offset:])
}

func pricePortable(f *Field, at int32, groups []Group, costs []Vector) {
	for g := range groups {
		group := &groups[g]
		costs[g][0] = group.Trace.Drawn
		for lane := 1; lane < Lanes; lane++ {
			cost := group.Trace.Drawn
			for b := range group.Trace.Blocks {
				block := &group.Trace.Blocks[b]
				for k, available := range f.met(block, at+group.Shift[lane]) {
					cost -= min(int32(available), int32(block.Magnitude[k]))
				}
			}
			costs[g][lane] = cost
		}
	}
}

func dotPortable(f *Field, at int32, groups []Group, costs []Vector) {
	for g := range groups {
		group := &groups[g]
		costs[g][0] = 0
		for lane := 1; lane < Lanes; lane++ {
			var sum int32
			for b := range group.Trace.Blocks {
				block := &group.Trace.Blocks[b]
				for k, price := range f.met(block, at+group.Shift[lane]) {
					sum += int32(price) * int32(block.Magnitude[k])
				}
			}
			costs[g][lane] = sum >> priceBits
		}
	}
}

func relaxPortable(s *Stage) {
	var before, from Vector
	row := int32(-1)
	for g := range s.Groups {
		group := &s.Groups[g]
		if len(s.Before) > 0 && group.Row != row {
			row = group.Row
			for lane := range before {
				least, which := int32(Never), 0
				for h := range s.Before {
					if value := s.Before[h][s.Links[int(row)*len(s.Before)+h][lane]]; value < least {
						least, which = value, h
					}
				}
				before[lane], from[lane] = least&^(Lanes-1), int32(which)<<LaneBits|least&(Lanes-1)
			}
		}
		s.From[g] = from
		earliest := max(s.Window[EarliestDeparture], s.Window[EarliestArrival]-group.Running)
		latest := min(s.Window[LatestDeparture], s.Window[LatestArrival]-group.Running)
		best := int32(Never)
		for lane, shift := range &group.Shift {
			if earliest <= shift && shift <= latest {
				noise := int32(s.Noise[g*Lanes+lane]) * s.Temperature >> noiseBits
				best = min(best, before[lane]+(s.Costs[g][lane]-noise)<<LaneBits+group.Tag[lane])
			}
			s.Best[g][lane] = best
		}
	}
}

func shiftPortable(l *Load, at int32, t *Trace, negate int32) (change int32) {
	for b := range t.Blocks {
		block := &t.Blocks[b]
		net := (*[BlockSeconds]int32)(l.Net[at+block.Offset:])
		before := *net
		addPortable(l, at, &Trace{Blocks: t.Blocks[b : b+1]}, negate)
		for k := range net {
			change += max(net[k], 0) - max(before[k], 0)
		}
	}
	return change
}

func accumulatePortable(sums []Sums, costs []Vector, weight float32) {
	for g := range costs {
		for lane, cost := range &costs[g] {
			sums[g][lane] += float32(weight * float32(cost)) // the conversion forbids a fused multiply and add
		}
	}
}

func radiatePortable(f *Field, at int32, t *Trace, gains *[2][2]int16) {
	for b := range t.Blocks {
		block := &t.Blocks[b]
		for side, field := range [2][]int16{f.ForDrawing, f.ForFeeding} {
			values, gain := (*[BlockSeconds]int16)(field[at+block.Offset:]), int32(gains[-block.Feeds][side])
			for k, magnitude := range &block.Magnitude {
				values[k] = int16(min(max(int32(values[k])+(int32(magnitude)*gain+GainOne/2)>>15, -MaxPower-1), MaxPower))
			}
		}
	}
}
