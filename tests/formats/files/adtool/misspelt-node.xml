<adtree>
	<node refinement="conjunctive">
		<label>goal</label>
		<node><label>a</label></node>
		<leaf><label>b</label></leaf>
	</node>
</adtree>
