package mesh

// A nodeSet is a bit for each node, in pages that are taken when first written. A message that floods
// one corner of a large network then costs memory for that corner only.
type nodeSet []*page

type page [pageNodes / 64]uint64

const (
	pageShift = 10
	pageNodes = 1 << pageShift
)

// blank stands in for every page that was never written, so that reading needs no branch.
var blank page

func (p *page) word(id int32) *uint64 { return &p[uint32(id)%pageNodes/64] }

// bit is 1 if the node is in the set, and otherwise 0.
func (p *page) bit(id int32) int { return int(*p.word(id) >> (id & 63) & 1) }

func (s nodeSet) has(id int32) bool { return s[id>>pageShift].bit(id) != 0 }

func (s nodeSet) remove(id int32) {
	if s.has(id) {
		*s[id>>pageShift].word(id) &^= 1 << (id & 63)
	}
}

// A pagePool holds the cleared pages that sets have given back.
type pagePool []*page

func (pool *pagePool) add(s nodeSet, id int32) {
	p := &s[id>>pageShift]
	if *p == &blank {
		*p = pool.take()
	}
	*(*p).word(id) |= 1 << (id & 63)
}

func (pool *pagePool) take() *page {
	if len(*pool) == 0 {
		block := make([]page, arenaBlock)
		for i := range block {
			*pool = append(*pool, &block[i])
		}
	}
	last := len(*pool) - 1
	p := (*pool)[last]
	*pool = (*pool)[:last]
	return p
}

// emptied takes back a set's pages, and returns it empty and with room for some number of nodes.
func (pool *pagePool) emptied(s nodeSet, nodes int) nodeSet {
	for _, p := range s {
		if p != &blank {
			*p = page{}
			*pool = append(*pool, p)
		}
	}
	s = s[:0]
	for range (nodes + pageNodes - 1) / pageNodes {
		s = append(s, &blank)
	}
	return s
}
