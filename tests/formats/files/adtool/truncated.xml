<?xml version='1.0'?>
<adtree>
	<node refinement="conjunctive">
		<label>goal</label>
		<node refinement="disjunctive"><label>a</label></node>
		<node refinement="disjunctive"><label>b</label></node>