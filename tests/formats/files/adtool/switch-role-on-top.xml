<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive" switchRole="yes">
		<label>goal</label>
		<node refinement="disjunctive"><label>a</label></node>
		<node refinement="disjunctive"><label>b</label></node>
	</node>
</adtree>
