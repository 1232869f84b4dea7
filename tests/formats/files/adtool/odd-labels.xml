<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive">
		<label>goal</label>
		<node refinement="disjunctive"><label>two
		lines</label></node>
		<node refinement="disjunctive"><label>  padded  </label></node>
		<node refinement="disjunctive"><label>cut, then splice (fast)</label></node>
		<node refinement="disjunctive"><label>OR</label></node>
	</node>
</adtree>
