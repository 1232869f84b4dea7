<?xml version='1.0'?>
<adtree>
	<node refinement="or">
		<label>goal</label>
		<node refinement="AND">
			<label>goal</label>
			<node refinement="disjunctive"><label>a</label></node>
			<node refinement="disjunctive"><label>b</label></node>
		</node>
		<node refinement="Conjunctive">
			<label>goal</label>
			<node refinement="disjunctive"><label>b</label></node>
			<node refinement="disjunctive"><label>c</label></node>
		</node>
	</node>
</adtree>
