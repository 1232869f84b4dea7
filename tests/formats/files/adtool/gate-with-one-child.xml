<?xml version='1.0'?>
<adtree>
	<node refinement="conjunctive">
		<label>goal</label>
		<node refinement="whatever">
			<label>goal</label>
			<node refinement="disjunctive"><label>a</label></node>
		</node>
	</node>
</adtree>
