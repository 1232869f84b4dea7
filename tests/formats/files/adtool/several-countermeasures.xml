<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive">
		<label>goal</label>
		<node refinement="disjunctive"><label>a</label></node>
		<node refinement="disjunctive" switchRole="yes"><label>guard</label></node>
		<node refinement="disjunctive"><label>b</label></node>
		<node switchRole="TRUE"><label>dog</label></node>
	</node>
</adtree>
