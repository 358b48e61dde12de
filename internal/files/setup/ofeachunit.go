package setup

// OfEachUnit returns, for a law's own parameter, that of each unit that has the law. For any other it returns nil.
func (p *Parameter) OfEachUnit(s Setup) (owns []*Parameter) {
	if p.place != ofLaw || p.Of != 0 {
		return nil
	}
	law, _ := p.locate(s.parts)
	for unit := range s.Units() {
		if s.lawIndex(unit) == law {
			owns = append(owns, lawParameter("", p.key, unit+1))
		}
	}
	return owns
}
