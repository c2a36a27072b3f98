package formula

import "strings"

// set is a bit set that can be a map's key.
type set string

func setOf(size int, member func(int) bool) set {
	bits := make([]byte, (size+7)/8)
	for i := range size {
		if member(i) {
			bits[i/8] |= 1 << (i % 8)
		}
	}
	return set(bits)
}

func (s set) has(i int) bool { return s[i/8]&(1<<(i%8)) != 0 }

func (s set) empty() bool { return strings.Trim(string(s), "\x00") == "" }

func (s set) and(other set) set {
	bits := []byte(s)
	for i := range bits {
		bits[i] &= other[i]
	}
	return set(bits)
}

func joined(sets []set) string {
	var all strings.Builder
	for _, s := range sets {
		all.WriteString(string(s))
	}
	return all.String()
}

// maxStableSets limits the rows of one pair of legs, which can grow
// exponentially. The sets found first already exclude every conflict, so the
// limit only weakens the relaxation.
const maxStableSets = 256

// stableSets returns the maximal pairs of sets in which each option of the
// first leg conflicts with each of the second. The second sets are the
// intersections of the options' conflicts.
func stableSets(conflicts []set) (pairs [][2]set) {
	var found []set
	seen := map[set]bool{}
	add := func(s set) {
		if !seen[s] && !s.empty() {
			seen[s], found = true, append(found, s)
		}
	}
	for _, s := range conflicts {
		add(s)
	}
	generators := found
	for i := 0; i < len(found) && len(found) < maxStableSets; i++ {
		for _, s := range generators {
			add(found[i].and(s))
		}
	}
	for _, second := range found {
		first := setOf(len(conflicts), func(i int) bool { return conflicts[i].and(second) == second })
		pairs = append(pairs, [2]set{first, second})
	}
	return pairs
}
