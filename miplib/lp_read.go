package miplib

import "github.com/whittle/whittle/mip"

func readLP(in *lines) (*mip.Model, error) { return nil, in.errorf("LP files cannot be read yet") }
