<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive">
		<label>goal</label>
		<node refinement="disjunctive"><label>a</label></node>
		<node refinement="exclusive">
			<label>goal</label>
			<node refinement="disjunctive"><label>b</label></node>
			<node refinement="disjunctive"><label>c</label></node>
		</node>
	</node>
</adtree>
