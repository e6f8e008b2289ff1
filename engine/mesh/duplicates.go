package mesh

// Both duplicate filters are kept inside out: a PDU knows which nodes have seen it. One advertising
// event then reads a few adjacent words, where a cache per node would cost a look-up per neighbour,
// and the "latest" filter needs no table of nodes by sources.

// A cached is an entry of a node's message cache. The serial tells if its PDU has been recycled since.
type cached struct {
	index  int32
	serial uint32
}

// overtake is the "latest" filter: it makes a node reject whatever is older than a PDU, and reports false
// if the node rejects this one.
func (r *run) overtake(id int32, p *pdu) bool {
	if p.overtaken && p.stale.has(id) {
		return false
	}
	// Whatever is older than a PDU that is already marked was marked along with it.
	for old := p.older; old != nil && !old.seen.has(id); old = old.older {
		if !old.overtaken {
			old.overtaken, old.stale = true, r.pages.emptied(old.stale, len(r.nodes))
		} else if old.stale.has(id) {
			break
		}
		r.pages.add(old.stale, id)
	}
	return true
}

// addToCache is the "cache" filter: it makes a node forget its oldest PDU once the cache is full.
func (r *run) addToCache(id int32, n *node, p *pdu) {
	entry := cached{p.index, r.serials[p.index]}
	if len(n.cache) < r.cacheSize {
		n.cache = append(n.cache, entry)
		return
	}
	oldest := &n.cache[n.cacheNext]
	if r.serials[oldest.index] == oldest.serial {
		r.pdus.all[oldest.index].seen.remove(id)
	}
	*oldest = entry
	if n.cacheNext++; int(n.cacheNext) == r.cacheSize {
		n.cacheNext = 0
	}
}

// replayed reports whether a destination's replay list rejects a PDU: it is not newer than the last
// from its source, or the list has no room for a new source.
func (r *run) replayed(n *node, c *content) bool {
	highest, known := n.replay[c.source]
	if !known {
		return len(n.replay) >= r.replayList
	}
	return c.sequence <= highest
}

func (n *node) noteSequence(c *content) {
	if n.replay == nil {
		n.replay = map[int32]int32{}
	}
	n.replay[c.source] = c.sequence
}
