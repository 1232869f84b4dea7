<adtree>
	<node><label>a</label>
		<node><switchRole>yes</switchRole><label>guard</label></node>
	</node>
</adtree>
