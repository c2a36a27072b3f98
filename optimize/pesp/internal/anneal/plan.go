package anneal

import "slices"

// A plan is a set of nodes that move together, cut into blocks. Each block is
// shifted as a whole, and the arcs between the blocks form a tree. A plan does
// not depend on the times, so it serves many sweeps.
type plan struct {
	blocks  []block // children before their parents
	members []int32 // nodes, block by block
	outer   []end   // arcs to nodes outside the plan, block by block
	joints  []end   // arcs to the parent, block by block, the narrowest first
}

// block ends its share of each of the plan's lists.
type block struct {
	members, outer, joints int32
	parent                 int32 // the root has none
	child, sibling         int32 // the first child and the parent's next, or −1
}

// end is an arc as a block sees it.
type end struct {
	arc
	index   int32
	falling int32 // −1 where a later block shortens the arc, else 0
}

// planner builds plans.
type planner struct {
	*graph
	// By node. Depth is outside for nodes that are not in the plan in hand.
	depth, leader, blockOf, next []int32
	order, heads                 []int32
}

const (
	outside   = -2
	unreached = -1
)

func newPlanner(g *graph) *planner {
	nodes := len(g.incident)
	return &planner{graph: g, depth: slices.Repeat([]int32{outside}, nodes),
		leader: make([]int32, nodes), blockOf: make([]int32, nodes), next: make([]int32, nodes)}
}

// rigid makes p shift the nodes as one block.
func (b *planner) rigid(p *plan, nodes []int32) {
	for i, node := range nodes {
		b.depth[node], b.blockOf[node], b.next[node] = 0, 0, -1
		if i > 0 {
			b.next[nodes[i-1]] = node
		}
	}
	b.heads = append(b.heads[:0], nodes[0])
	b.fill(p, nodes)
}

// layered cuts connected nodes into as many blocks as a tree allows. Two nodes
// share a block if they are equally far from the root and a path that comes no
// nearer joins them. Nodes that form a tree thus get a block each.
func (b *planner) layered(p *plan, nodes []int32, root int32) {
	for _, node := range nodes {
		b.depth[node], b.leader[node], b.blockOf[node] = unreached, node, -1
	}
	b.depth[root], b.order, b.heads = 0, append(b.order[:0], root), b.heads[:0]
	for i := 0; i < len(b.order); i++ {
		node := b.order[i]
		for _, index := range b.incident[node] {
			if next := b.arcs[index].other(node); b.depth[next] == unreached {
				b.depth[next], b.order = b.depth[node]+1, append(b.order, next)
			}
		}
	}
	for end := len(b.order); end > 0; {
		begin := end - 1
		for begin > 0 && b.depth[b.order[begin-1]] == b.depth[b.order[begin]] {
			begin--
		}
		b.cutLayer(b.order[begin:end])
		end = begin
	}
	b.fill(p, nodes)
}

// cutLayer forms the blocks of one depth, once those of all greater depths exist.
func (b *planner) cutLayer(layer []int32) {
	for _, node := range layer {
		for _, index := range b.incident[node] {
			if next := b.arcs[index].other(node); b.depth[next] >= b.depth[node] {
				b.leader[b.find(next)] = b.find(node)
			}
		}
	}
	for _, node := range layer {
		if b.find(node) == node {
			b.blockOf[node], b.next[node], b.heads = int32(len(b.heads)), -1, append(b.heads, node)
		}
	}
	for _, node := range layer {
		if head := b.find(node); head != node {
			b.blockOf[node], b.next[node], b.next[head] = b.blockOf[head], b.next[head], node
		}
	}
}

func (b *planner) find(node int32) int32 {
	for b.leader[node] != node {
		b.leader[node] = b.leader[b.leader[node]]
		node = b.leader[node]
	}
	return node
}

// fill writes out the blocks whose nodes are chained from heads.
func (b *planner) fill(p *plan, nodes []int32) {
	*p = plan{p.blocks[:0], p.members[:0], p.outer[:0], p.joints[:0]}
	for _, head := range b.heads {
		next, firstJoint := block{parent: -1, child: -1, sibling: -1}, len(p.joints)
		for node := head; node >= 0; node = b.next[node] {
			p.members = append(p.members, node)
			for _, index := range b.incident[node] {
				e := end{arc: b.arcs[index], index: index}
				if e.from == node {
					e.falling = -1
				}
				switch other := e.other(node); {
				case b.depth[other] == outside:
					p.outer = append(p.outer, e)
				case b.depth[other] < b.depth[node]:
					next.parent, p.joints = b.blockOf[other], append(p.joints, e)
					if first, last := &p.joints[firstJoint], &p.joints[len(p.joints)-1]; last.span < first.span {
						*first, *last = *last, *first
					}
				}
			}
		}
		next.members, next.outer, next.joints = int32(len(p.members)), int32(len(p.outer)), int32(len(p.joints))
		p.blocks = append(p.blocks, next)
	}
	for i := range int32(len(p.blocks) - 1) {
		parent := &p.blocks[p.blocks[i].parent]
		p.blocks[i].sibling, parent.child = parent.child, i
	}
	for _, node := range nodes {
		b.depth[node] = outside
	}
}
