<?xml version="1.0"?>
<rss version="2.0" xmlns:g="http://base.google.com/ns/1.0">
  <channel>
    <title>Fern</title>
    <item>
      <g:id>A-S</g:id><g:item_group_id>A</g:item_group_id><title>Apron - Red, S</title>
      <description><![CDATA[<p>Waxed</p>]]></description>
      <g:size>S</g:size><g:color>Red</g:color><g:material>Cotton</g:material>
      <g:additional_image_link>https://x.test/b.jpg</g:additional_image_link>
      <g:additional_image_link>https://x.test/c.jpg?w=1&amp;h=2</g:additional_image_link>
      <g:image_link>https://x.test/a.jpg</g:image_link>
      <g:shipping><g:country>US</g:country><g:price>4.00 USD</g:price></g:shipping>
      <g:price>20.00 USD</g:price><g:sale_price>18.00 USD</g:sale_price>
      <g:sale_price_effective_date>2020-01-01T00:00-0800/2099-01-01T00:00-0800</g:sale_price_effective_date>
      <g:availability>in_stock</g:availability><g:google_product_category>639</g:google_product_category>
    </item>
    <item>
      <g:id>SP</g:id><title>Spoon</title><g:color>Oak</g:color><g:price>3.50 USD</g:price>
      <g:shipping_weight>2 oz</g:shipping_weight><g:gtin>0012345678905</g:gtin>
    </item>
    <item>
      <g:id>A-L</g:id><g:item_group_id>A</g:item_group_id><title>Apron - Blue, L</title>
      <g:size>L</g:size><g:color>Blue</g:color><g:material>Cotton</g:material>
      <g:price>22.00 USD</g:price><g:availability>out of stock</g:availability>
    </item>
  </channel>
</rss>
