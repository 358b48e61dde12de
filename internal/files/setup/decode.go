package setup

// Decode is [Read] for the bytes of a file that may be larger than any setup. Its notices have no path.
func Decode(data []byte) (Text, error) { return decode(data) }
