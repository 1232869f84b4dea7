<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive">
		<label>goal</label>
		<node refinement="conjunctive"><label>a</label></node>
		<node refinement="sequential"><label>b</label></node>
		<node refinement=""><label>c</label></node>
		<node refinement="whatever"><label>d</label></node>
	</node>
</adtree>
