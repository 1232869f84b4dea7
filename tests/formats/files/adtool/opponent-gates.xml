<?xml version='1.0'?>
<adtree>
	<node refinement="conjunctive">
		<label>a</label>
		<node refinement="disjunctive" switchRole="yes">
			<label>goal</label>
			<node refinement="conjunctive">
				<label>goal</label>
				<node refinement="disjunctive"><label>x</label></node>
				<node refinement="disjunctive"><label>y</label></node>
			</node>
			<node refinement="disjunctive"><label>z</label><node refinement="disjunctive" switchRole="yes"><label>a</label></node></node>
		</node>
	</node>
</adtree>
