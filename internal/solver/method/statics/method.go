package statics

import (
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// The method of joints, and the method of sections.
var (
	ByJoints = &steps.Method{
		Name: "joints", Phrase: "sheet.by_joints", Applies: Applies, Build: Joints,
		IsFor: isInternal, ByHand: IsForce, Omits: omits, EquilibriumOnly: true,
	}
	BySections = &steps.Method{
		Name: "sections", Phrase: "sheet.by_sections", Applies: sectionsApply, Build: Sections,
		IsFor: isInternal, ByHand: IsForce, Omits: omits, EquilibriumOnly: true, OneAtATime: true,
	}
)

// IsForce reports whether a kind is the force in a member or in a support.
func IsForce(k *quantity.Kind) bool {
	return k.Role == quantity.MemberForce || k.Role == quantity.Reaction
}

func isInternal(k *quantity.Kind) bool {
	return k.Role != quantity.Reaction && k.Role != quantity.Geometry
}

func omits(_ *steps.Graph, q *steps.Quantity) bool {
	return q.What.Kind == quantity.Sigma || q.What.Kind == quantity.U
}
