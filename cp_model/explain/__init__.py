"""Why a line has no plan, and the nearest fix.

Start with the simple `causes`. Without one, `conflict` finds a small set of rules that clash.
`fixes` finds the nearest settings that give a plan.
"""
