<?xml version='1.0'?>
<adtree>
	<domain id="MinCost1"><class>lu.uni.adtool.domains.adtpredefined.MinCost</class></domain>
</adtree>
