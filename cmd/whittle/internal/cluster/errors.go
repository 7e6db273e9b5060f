package cluster

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The server's error codes for which the client has no names.
const (
	codeAccountFull      jetstream.ErrorCode = 10002
	codeNoSuitableServer jetstream.ErrorCode = 10005
	codeServerFull       jetstream.ErrorCode = 10023
	codeMaxStreams       jetstream.ErrorCode = 10027
	codeMemoryFull       jetstream.ErrorCode = 10028
	codeStorageFull      jetstream.ErrorCode = 10047
	codeInvalidStream    jetstream.ErrorCode = 10052
	codeStoreFailed      jetstream.ErrorCode = 10077
	codeMaxBytesRequired jetstream.ErrorCode = 10113
	codeNoTier           jetstream.ErrorCode = 10120
	codeMaxAckPending    jetstream.ErrorCode = 10121
	codeMaxStreamBytes   jetstream.ErrorCode = 10122
)

var errLost = errors.New("messages are missing from the job's stream")

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	answer, is := errors.AsType[*jetstream.APIError](err)
	return is && slices.Contains(codes, answer.ErrorCode)
}

func isOneOf(err error, targets ...error) bool {
	return slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) })
}

// isGone reports whether an error means that the server no longer has what was asked for.
func isGone(err error) bool {
	return isOneOf(err, errLost, jetstream.ErrStreamNotFound, jetstream.ErrConsumerNotFound, jetstream.ErrConsumerDeleted,
		jetstream.ErrMsgNotFound, jetstream.ErrNoStreamResponse, nats.ErrNoResponders)
}

// isFull reports whether an error means that a stream, an account or a server has too little room.
func isFull(err error) bool {
	return hasCode(err, codeAccountFull, codeServerFull, codeMemoryFull, codeStorageFull, codeMaxStreamBytes) ||
		hasCode(err, codeStoreFailed) && strings.Contains(err.Error(), "maximum")
}

// isRefusal reports whether an error comes from the server's settings, so that waiting will not mend it.
func isRefusal(err error) bool { return obstacle(err) != "" }

// obstacle names the setting behind a refusal, and is empty for any other error.
func obstacle(err error) string {
	switch {
	case isFull(err):
		return "its storage limits"
	case hasCode(err, codeMaxStreams):
		return "max_streams"
	case hasCode(err, jetstream.JSErrCodeMaximumConsumersLimit):
		return "max_consumers"
	case hasCode(err, codeInvalidStream, codeNoTier, codeMaxAckPending, jetstream.JSErrCodeStreamMessageExceedsMaximum):
		return "its JetStream limits"
	case isOneOf(err, jetstream.ErrJetStreamNotEnabled, jetstream.ErrJetStreamNotEnabledForAccount):
		return "whether JetStream is on"
	case errors.Is(err, nats.ErrMaxPayload):
		return "max_payload"
	case errors.Is(err, nats.ErrMaxSubscriptionsExceeded):
		return "max_subscriptions"
	case errors.Is(err, nats.ErrPermissionViolation):
		return "the user's permissions"
	}
	return ""
}

func (c *client) refusalError(err error) error {
	return fmt.Errorf("the NATS server at %s refuses: %w; check %s", c.address, err, obstacle(err))
}
