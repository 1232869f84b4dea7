<?xml version='1.0'?>
<sandtree>
	<node refinement="conjunctive">
		<label>goal</label>
		<node refinement="disjunctive"><label>a</label></node>
		<node refinement="disjunctive" switchRole="yes"><label>b</label></node>
	</node>
</sandtree>
