package dot11

import (
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/wifi/internal/stack"
)

type kind uint8

// Those from authRequest on are the steps of joining, in order. Each answers the one before it.
const (
	data kind = iota
	ack
	rts
	cts
	beacon
	probeRequest
	probeResponse
	doze // a null frame that asks the access point to hold the station's data
	wake
	deauthentication
	authRequest
	authResponse
	associationRequest
	associationResponse
	eapRequest
	eapResponse
	eapSuccess
	key1
	key2
	key3
	key4
)

// kinds gives each frame's name in the trace and its bytes, without any payload. A data frame has a
// 24-byte header, 8 of LLC and 4 of checksum. Management frames have typical sizes.
var kinds = [...]struct {
	name string
	size int
}{
	data:                {"data", 36},
	ack:                 {"ack", 14},
	rts:                 {"rts", 20},
	cts:                 {"cts", 14},
	beacon:              {"beacon", 80},
	probeRequest:        {"probe_request", 46},
	probeResponse:       {"probe_response", 74},
	doze:                {"doze", 28},
	wake:                {"wake", 28},
	deauthentication:    {"deauthentication", 30},
	authRequest:         {"authentication_request", 34},
	authResponse:        {"authentication_response", 34},
	associationRequest:  {"association_request", 60},
	associationResponse: {"association_response", 46},
	eapRequest:          {"eap_request", 300},
	eapResponse:         {"eap_response", 300},
	eapSuccess:          {"eap_success", 44},
	key1:                {"key_1", 157},
	key2:                {"key_2", 157},
	key3:                {"key_3", 191},
	key4:                {"key_4", 135},
}

// ccmp is what encryption adds to a data frame.
const ccmp = 16

type frame struct {
	kind kind
	// cached, in an association request, says that the station holds a key for this access point.
	cached bool
	// taken says that the receiver has the frame. It stands in for sequence numbers in weeding out repeats.
	taken    bool
	from, to stack.LinkAddress
	size     int
	// reserve is the Duration field: how long after its end the medium stays reserved.
	reserve sim.Time
	// expires, unless it is 0, is when the receiver will have stopped waiting for the frame.
	expires sim.Time
	msg     *stack.Message
}

func (f *frame) stale(now sim.Time) bool { return f.expires != 0 && now > f.expires }

func management(k kind, to stack.LinkAddress) frame {
	return frame{kind: k, to: to, size: kinds[k].size}
}
